(** Whether a landscape is unchanged when i becomes N - i.

    A formula and its mirror image are compared as polynomials, in i and in the operations that cannot be expanded.
    Only the value of each normal form is proved. That equal polynomials look alike does not matter to soundness. *)

From CrowKimura Require Export Landscapes.

Inductive kind := Position | Operation (op : operation) | Raised.

(** An atom is an operation on two forms. [Node k a b low high] is low + high * that atom, the least one first. *)
Inductive form := Scalar (q : bigQ) | Node (k : kind) (a b low high : form).

Definition rank (k : kind) : Z :=
  match k with
  | Position => 0 | Raised => 1 | Operation Add => 2 | Operation Sub => 3 | Operation Mul => 4 | Operation Div => 5
  | Operation Min => 6 | Operation Max => 7 | Operation (Compare Less) => 8 | Operation (Compare LessEqual) => 9
  | Operation (Compare Equal) => 10 | Operation (Compare Unequal) => 11
  end.

Local Notation "a 'or_else' b" := (match a with Eq => b | other => other end) (at level 61, right associativity).

Fixpoint compare_forms (P Q : form) : comparison :=
  match P, Q with
  | Scalar x, Scalar y => BigQ.compare x y
  | Scalar _, _ => Lt
  | _, Scalar _ => Gt
  | Node k a b low high, Node k' a' b' low' high' =>
      (rank k ?= rank k')%Z or_else compare_forms a a' or_else compare_forms b b' or_else
      compare_forms low low' or_else compare_forms high high'
  end.

Definition scalar (n : Z) := Scalar (rational n).
Definition atom k a b := Node k a b (scalar 0) (scalar 1).
Definition node k a b low high := match compare_forms high (scalar 0) with Eq => low | _ => Node k a b low high end.

Fixpoint plus_form (P : form) : form -> form :=
  fix plus_P Q :=
    match P, Q with
    | Scalar x, Scalar y => Scalar (BigQ.red (exactly Add x y))
    | Scalar _, Node k a b low high => Node k a b (plus_P low) high
    | Node k a b low high, Scalar _ => Node k a b (plus_form low Q) high
    | Node k a b low high, Node k' a' b' low' high' =>
        match compare_forms (atom k a b) (atom k' a' b') with
        | Eq => node k a b (plus_form low low') (plus_form high high')
        | Lt => Node k a b (plus_form low Q) high
        | Gt => Node k' a' b' (plus_P low') high'
        end
    end.

Fixpoint times_scalar x (P : form) : form :=
  match P with
  | Scalar y => Scalar (BigQ.red (exactly Mul x y))
  | Node k a b low high => node k a b (times_scalar x low) (times_scalar x high)
  end.

Fixpoint times_atom k a b (P : form) : form :=
  match P with
  | Scalar _ => node k a b (scalar 0) P
  | Node k' a' b' low high =>
      match compare_forms (atom k a b) (atom k' a' b') with
      | Gt => Node k' a' b' (times_atom k a b low) (times_atom k a b high)
      | _ => Node k a b (scalar 0) P
      end
  end.

Fixpoint times_form (P Q : form) : form :=
  match P with
  | Scalar x => times_scalar x Q
  | Node k a b low high => plus_form (times_form low Q) (times_atom k a b (times_form high Q))
  end.

Definition opposite := times_scalar (rational (-1)).
Definition minus_form P Q := plus_form P (opposite Q).
Definition unordered op P Q :=
  match compare_forms P Q with Gt => atom (Operation op) Q P | _ => atom (Operation op) P Q end.

Definition operated (op : operation) (P Q : form) : form :=
  match op, Q with
  | Add, _ => plus_form P Q
  | Sub, _ => minus_form P Q
  | Mul, _ => times_form P Q
  | Div, Scalar y => times_scalar (exactly Div (rational 1) y) P
  | Div, _ => times_form P (atom (Operation Div) (scalar 1) Q)
  | (Min | Max), _ => unordered op P Q
  | Compare (Equal | Unequal), _ => unordered op (minus_form P Q) (minus_form Q P)
  | Compare _, _ => atom (Operation op) (minus_form P Q) (scalar 0)
  end.

Definition magnitude P := operated Max P (opposite P).

Definition whole_power_form P (n : Z) : form :=
  if ((0 <=? n) && (n <=? 8))%Z then Nat.iter (Z.to_nat n) (times_form P) (scalar 1)
  else atom Raised (if Z.even n then magnitude P else P) (scalar n).

(** Whether the formula is plainly 0 or 1. *)
Fixpoint is_truth (f : formula) : bool :=
  match f with
  | Constant n => holds Equal n 0 || holds Equal n 1
  | Apply (Compare _) _ _ => true
  | If _ yes no => is_truth yes && is_truth no
  | _ => false
  end.

Section Forms.
  Variables (N : Z) (I : form).

  Fixpoint count_form (c : count) : form :=
    match c with
    | Index => I
    | Whole n => scalar n
    | Plus a b => plus_form (count_form a) (count_form b)
    | Times a b => times_form (count_form a) (count_form b)
    | Magnitude a => magnitude (count_form a)
    end.

  (** With the form I for the class. *)
  Fixpoint form_of (f : formula) : form :=
    match f with
    | Constant n => Scalar (exact n)
    | Class => I
    | Length => scalar N
    | Apply op a b => operated op (form_of a) (form_of b)
    | Abs a => magnitude (form_of a)
    | Power base (Whole n) => whole_power_form (form_of base) n
    | Power base n => atom Raised (form_of base) (count_form n)
    | If test yes no =>
        let (T, otherwise) := (form_of test, form_of no) in
        plus_form otherwise (times_form (if is_truth test then T else operated (Compare Unequal) T (scalar 0))
                                        (minus_form (form_of yes) otherwise))
    end.
End Forms.

Definition is_symmetric (N : Z) (l : landscape) : bool :=
  match l with
  | Formula f =>
      let I := atom Position (scalar 0) (scalar 0) in
      relates Equal (compare_forms (form_of N (minus_form (scalar N) I) f) (form_of N I f))
  | Listed values => let r := table as_is values in every (fun i => holds Equal (r (N - i)%Z) (r i)) 0 N
  | Periodic _ _ => false
  end.

Lemma whole_part n : (up (IZR n) - 1)%Z = n.
Proof. rewrite <- (up_tech (IZR n) n); [lia | lra | apply IZR_lt; lia]. Qed.

Lemma even_power x n : Z.even n = true -> powerRZ (Rabs x) n = powerRZ x n.
Proof.
  assert (H : forall k, Rabs x ^ Pos.to_nat k~0 = x ^ Pos.to_nat k~0).
  { intros k. rewrite Pos2Nat.inj_xO, !pow_sqr. f_equal. symmetry. apply Rsqr_abs. }
  destruct n as [|[]|[]]; try easy; cbn [powerRZ]; now rewrite H.
Qed.

Lemma is_truth_ok N f i : is_truth f = true -> formula_at N f i = 0 \/ formula_at N f i = 1.
Proof.
  induction f as [n | | | [] a _ b _ | | | test _ a Ha b Hb]; try discriminate; cbn [is_truth formula_at operate].
  - intros [-> %(holds_ok Equal) | -> %(holds_ok Equal)]%orb_prop; [left | right]; apply Rmult_1_r.
  - destruct relates; auto.
  - intros []%andb_prop. destruct relates; auto.
Qed.

Section Values.
  Variable position : R.

  Definition atom_value k x y :=
    match k with Position => position | Operation op => operate op x y | Raised => powerRZ x (up y - 1) end.

  Fixpoint worth (P : form) : R :=
    match P with
    | Scalar q => of_rational q
    | Node k a b low high => worth low + worth high * atom_value k (worth a) (worth b)
    end.

  Lemma compare_forms_ok P : forall Q, compare_forms P Q = Eq -> worth P = worth Q.
  Proof.
    induction P as [x | k a Ha b Hb low Hlow high Hhigh]; intros [y | k' a' b' low' high']; try discriminate;
      cbn [compare_forms worth].
    - rewrite compare_ok. unfold order. repeat destruct Rlt_dec; (easy || lra).
    - case Z.compare_spec; try discriminate. intros same.
      replace k' with k
        by (destruct k as [|[| | | | | |[]]|], k' as [|[| | | | | |[]]|]; (reflexivity || discriminate same)).
      generalize (Ha a'), (Hb b'), (Hlow low'), (Hhigh high'). do 4 (destruct compare_forms; try discriminate).
      now intros -> -> -> ->.
  Qed.

  Lemma scalar_ok n : worth (scalar n) = IZR n.
  Proof. apply rational_ok. Qed.

  Lemma atom_ok k a b : worth (atom k a b) = atom_value k (worth a) (worth b).
  Proof. unfold atom. cbn [worth]. rewrite !scalar_ok. ring. Qed.

  Lemma node_ok k a b low high : worth (node k a b low high) = worth (Node k a b low high).
  Proof.
    unfold node. generalize (compare_forms_ok high (scalar 0)). destruct compare_forms; try easy.
    cbn [worth]. intros ->; [rewrite scalar_ok; ring | easy].
  Qed.

  Lemma reduced_ok op x y : of_rational (BigQ.red (exactly op x y)) = operate op (of_rational x) (of_rational y).
  Proof. rewrite <- exactly_ok. apply Qreals.Qeq_eqR, BigQ.spec_red. Qed.

  Lemma plus_form_ok P : forall Q, worth (plus_form P Q) = worth P + worth Q.
  Proof.
    induction P as [x | k a _ b _ low Hlow high Hhigh]; induction Q as [y | k' a' _ b' _ low' IH high' _].
    - apply (reduced_ok Add).
    - cbn [plus_form worth] in *. rewrite IH. ring.
    - cbn [plus_form worth]. rewrite Hlow. cbn [worth]. ring.
    - generalize (compare_forms_ok (atom k a b) (atom k' a' b')). rewrite !atom_ok. cbn [plus_form] in *.
      destruct compare_forms; intros same; rewrite ?node_ok; cbn [worth] in *;
        [rewrite Hlow, Hhigh, same by easy | rewrite Hlow; cbn [worth] | rewrite IH]; ring.
  Qed.

  Lemma times_scalar_ok x P : worth (times_scalar x P) = of_rational x * worth P.
  Proof.
    induction P as [y | k a _ b _ low Hlow high Hhigh]; [apply (reduced_ok Mul)|].
    cbn [times_scalar]. rewrite node_ok. cbn [worth]. rewrite Hlow, Hhigh. ring.
  Qed.

  Lemma times_atom_ok k a b P : worth (times_atom k a b P) = worth P * atom_value k (worth a) (worth b).
  Proof.
    induction P as [y | k' a' _ b' _ low Hlow high Hhigh]; cbn [times_atom]; [rewrite node_ok | destruct compare_forms];
      cbn [worth]; rewrite ?scalar_ok, ?Hlow, ?Hhigh; ring.
  Qed.

  Lemma times_form_ok P Q : worth (times_form P Q) = worth P * worth Q.
  Proof.
    induction P as [x | k a _ b _ low Hlow high Hhigh]; [apply times_scalar_ok|].
    cbn [times_form worth]. rewrite plus_form_ok, times_atom_ok, Hlow, Hhigh. ring.
  Qed.

  Lemma opposite_ok P : worth (opposite P) = - worth P.
  Proof. unfold opposite. rewrite times_scalar_ok, rational_ok. ring. Qed.

  Lemma minus_form_ok P Q : worth (minus_form P Q) = worth P - worth Q.
  Proof. unfold minus_form. now rewrite plus_form_ok, opposite_ok. Qed.

  Lemma operated_ok op P Q : worth (operated op P Q) = operate op (worth P) (worth Q).
  Proof.
    destruct op as [| | | | | | rel]; cbn [operated operate];
      [apply plus_form_ok | apply minus_form_ok | apply times_form_ok | ..].
    - destruct Q; rewrite ?times_scalar_ok, ?times_form_ok, ?exactly_ok, ?atom_ok, ?scalar_ok, ?rational_ok;
        cbn [atom_value operate worth]; unfold Rdiv; ring.
    - unfold unordered. destruct compare_forms; rewrite atom_ok; (reflexivity || apply Rmin_comm).
    - unfold unordered. destruct compare_forms; rewrite atom_ok; (reflexivity || apply Rmax_comm).
    - destruct rel; unfold unordered; [| | destruct compare_forms ..]; rewrite atom_ok, !minus_form_ok, ?scalar_ok;
        cbn [atom_value operate]; unfold order; repeat destruct Rlt_dec; (reflexivity || lra).
  Qed.

  Lemma magnitude_ok P : worth (magnitude P) = Rabs (worth P).
  Proof.
    unfold magnitude. rewrite operated_ok, opposite_ok. unfold operate, Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
  Qed.

  Lemma whole_power_form_ok P n : worth (whole_power_form P n) = powerRZ (worth P) n.
  Proof.
    unfold whole_power_form. destruct andb eqn:E.
    - rewrite <- (Z2Nat.id n) at 2 by lia. rewrite <- pow_powerRZ.
      induction (Z.to_nat n) as [|k IH]; [apply scalar_ok|].
      cbn [pow]. rewrite <- IH. apply times_form_ok.
    - rewrite atom_ok, scalar_ok. cbn [atom_value]. rewrite whole_part.
      destruct Z.even eqn:even; [rewrite magnitude_ok; now apply even_power | easy].
  Qed.

  Lemma form_of_ok N I i f : worth I = IZR i -> worth (form_of N I f) = formula_at N f i.
  Proof.
    intros HI. assert (counts : forall c, worth (count_form I c) = IZR (count_at c i)).
    { induction c; cbn [count_form count_at];
        rewrite ?scalar_ok, ?plus_form_ok, ?times_form_ok, ?magnitude_ok, ?plus_IZR, ?mult_IZR, ?abs_IZR; congruence. }
    induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test Ht a Ha b Hb]; cbn [form_of formula_at];
      [apply exact_ok | easy | apply scalar_ok | now rewrite operated_ok, Ha, Hb | now rewrite magnitude_ok, Ha | |].
    - destruct n; rewrite ?whole_power_form_ok, ?atom_ok, ?counts, Ha; cbn [atom_value]; now rewrite ?whole_part.
    - rewrite plus_form_ok, times_form_ok, minus_form_ok, Ha, Hb. destruct is_truth eqn:E.
      + rewrite Ht. unfold order. destruct (is_truth_ok N test i E) as [-> | ->]; repeat destruct Rlt_dec; simpl; lra.
      + rewrite operated_ok, scalar_ok, Ht. cbn [operate]. destruct relates; ring.
  Qed.
End Values.

Lemma is_symmetric_ok N l :
  is_symmetric N l = true -> forall i, (0 <= i <= N)%Z -> fitness_of N l (N - i) = fitness_of N l i.
Proof.
  destruct l as [| values | f]; [easy | ..]; cbn [is_symmetric fitness_of]; intros H i Hi.
  - generalize (holds_ok _ _ _ (every_ok H i Hi)). now rewrite !table_ok.
  - destruct compare_forms eqn:E; try discriminate. apply (compare_forms_ok (IZR i)) in E.
    rewrite (form_of_ok _ N _ (N - i)), (form_of_ok _ N _ i) in E; [easy | apply atom_ok|].
    now rewrite minus_form_ok, scalar_ok, atom_ok, minus_IZR.
Qed.
