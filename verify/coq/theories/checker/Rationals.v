(** Exact arithmetic, for the comparisons that rounding would leave open. *)

From Coq Require Import Qreals.
From Bignums Require Export BigQ.
From CrowKimura Require Export Intervals Statement.
Open Scope R_scope.

Definition of_rational (q : bigQ) : R := Q2R (BigQ.to_Q q).
Definition rational (n : Z) : bigQ := BigQ.Qz (BigZ.of_Z n).

Lemma rational_ok n : of_rational (rational n) = IZR n.
Proof. unfold of_rational, Q2R. simpl. rewrite BigZ.spec_of_Z. field. Qed.

Lemma Q2R_inverse q : Q2R (/ q) = / Q2R q.
Proof.
  destruct (Qeq_dec q 0) as [H | H]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ H), (Qeq_eqR _ _ (Qinv_comp _ _ H)). unfold Q2R. simpl. now rewrite Rmult_0_l, Rinv_0.
Qed.

Lemma compare_ok x y : BigQ.compare x y = order (of_rational x) (of_rational y).
Proof.
  rewrite BigQ.spec_compare. unfold order, of_rational.
  case Qcompare_spec; [intros ?%Qeq_eqR | intros ?%Qlt_Rlt ..]; repeat destruct Rlt_dec; (reflexivity || lra).
Qed.

Lemma rational_power_ok x n : of_rational (BigQ.power x n) = powerRZ (of_rational x) n.
Proof.
  unfold of_rational. rewrite (Qeq_eqR _ _ (BigQ.spec_power x n)). generalize (BigQ.to_Q x). intros q.
  assert (H : forall k, Q2R (q ^ Zpos k) = powerRZ (Q2R q) (Zpos k)) by (intros; apply RMicromega.Q2RpowerRZ; lia).
  destruct n as [|k|k]; [unfold Q2R; simpl; field | apply H|]. simpl in *. now rewrite Q2R_inverse, H.
Qed.

Definition exactly (op : operation) (x y : bigQ) : bigQ :=
  match op with
  | Add => BigQ.add x y
  | Sub => BigQ.sub x y
  | Mul => BigQ.mul x y
  | Div => BigQ.div x y
  | Min => if relates Less (BigQ.compare x y) then x else y
  | Max => if relates Less (BigQ.compare x y) then y else x
  | Compare rel => rational (if relates rel (BigQ.compare x y) then 1 else 0)
  end.

Lemma exactly_ok op x y : of_rational (exactly op x y) = operate op (of_rational x) (of_rational y).
Proof.
  destruct op; cbn [exactly operate]; rewrite ?compare_ok.
  - unfold of_rational. rewrite <- Q2R_plus. apply Qeq_eqR, BigQ.spec_add.
  - unfold of_rational. rewrite <- Q2R_minus. apply Qeq_eqR, BigQ.spec_sub.
  - unfold of_rational. rewrite <- Q2R_mult. apply Qeq_eqR, BigQ.spec_mul.
  - unfold of_rational, Rdiv. rewrite <- Q2R_inverse, <- Q2R_mult. apply Qeq_eqR, BigQ.spec_div.
  - unfold order, Rmin. destruct Rle_dec; repeat destruct Rlt_dec; simpl; lra.
  - unfold order, Rmax. destruct Rle_dec; repeat destruct Rlt_dec; simpl; lra.
  - rewrite rational_ok. now destruct relates.
Qed.

Fixpoint exact (n : number) : bigQ :=
  match n with
  | Literal d => let (digits, shift) := scientific d in exactly Mul (rational digits) (BigQ.power (rational 10) shift)
  | Fraction a b => exactly Div (exact a) (exact b)
  end.

Lemma exact_ok n : of_rational (exact n) = value n.
Proof.
  induction n as [d | a IHa b IHb]; cbn [exact value].
  - destruct scientific. now rewrite exactly_ok, rational_power_ok, !rational_ok.
  - now rewrite exactly_ok, IHa, IHb.
Qed.

Definition holds (rel : relation) (a b : number) := relates rel (BigQ.compare (exact a) (exact b)).

Lemma holds_ok rel a b :
  holds rel a b = true ->
  match rel with
  | Less => value a < value b
  | LessEqual => value a <= value b
  | Equal => value a = value b
  | Unequal => value a <> value b
  end.
Proof.
  unfold holds. rewrite compare_ok, !exact_ok. unfold order. destruct rel; repeat destruct Rlt_dec; (easy || lra).
Qed.

Lemma value_0 : value 0 = 0.
Proof. apply Rmult_1_r. Qed.

Section Enclosing.
  Variable bits : bigZ.

  Definition around (q : bigQ) : interval :=
    match q with
    | BigQ.Qz n => point (whole n)
    | BigQ.Qq n d =>
        if BigN.eqb d BigN.zero then integer 0 else over bits (point (whole n)) (point (whole (BigZ.Pos d)))
    end.

  Lemma around_ok q : of_rational q ∈ around q.
  Proof.
    unfold of_rational, Q2R. destruct q as [n | n d]; cbn [around BigQ.to_Q].
    - cbn [Qnum Qden]. rewrite Rinv_1, Rmult_1_r, <- whole_real. apply point_ok.
    - rewrite BigN.spec_eqb, BigN.spec_0. pose proof (BigN.spec_pos d). case Z.eqb_spec; intros Hd; cbn [Qnum Qden].
      + rewrite Rmult_0_l. apply integer_ok.
      + rewrite Z2Pos.id by lia. change (BigN.to_Z d) with (BigZ.to_Z (BigZ.Pos d)). rewrite <- !whole_real.
        apply over_ok; [|apply point_ok ..]. cbn [point lo]. rewrite whole_real. apply IZR_lt. simpl. lia.
  Qed.

  Definition enclose (n : number) := around (exact n).

  Lemma enclose_ok n : value n ∈ enclose n.
  Proof. rewrite <- exact_ok. apply around_ok. Qed.
End Enclosing.

#[global] Hint Resolve enclose_ok : enclosure.
#[global] Hint Opaque enclose value : enclosure.
