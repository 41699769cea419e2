(** Evaluating a closed formula: exactly while the numbers are rational and short, and in intervals after that.

    A claim may be true with nothing to spare, such as sqrt (1 + 0.75^2) - 0.75 <= 0.5, and rounding would lose it. *)

From CrowKimura Require Export Rationals.

Definition equal (p q : bigQ) : bool := relates Equal (BigQ.compare p q).

Lemma equal_ok p q : equal p q = true -> of_rational p = of_rational q.
Proof. unfold equal. rewrite compare_ok. unfold order. repeat destruct Rlt_dec; easy || lra. Qed.

Inductive estimate := Exactly (q : bigQ) | Near (X : interval) | Unknown.

Definition estimates (x : R) (E : estimate) : Prop :=
  match E with Exactly q => of_rational q = x | Near X => x ∈ X | Unknown => True end.

Definition given (n : number) := Exactly (exact n).
Definition int (n : Z) := Exactly (rational n).

Lemma given_ok n : estimates (value n) (given n).
Proof. apply exact_ok. Qed.

Lemma int_ok n : estimates (IZR n) (int n).
Proof. apply rational_ok. Qed.

(** The number of bits in a mantissa, as an implicit argument. *)
Class precision := { bits : bigZ }.
Definition with_bits (n : Z) : precision := {| bits := BigZ.of_Z n |}.

Section Operations.
  Context {prec : precision}.

  Definition widen E := match E with Exactly q => Some (around bits q) | Near X => Some X | Unknown => None end.
  Definition near result := match result with Some X => Near X | None => Unknown end.

  Lemma widen_ok {x E} : estimates x E -> whenever (widen E) (inside x).
  Proof. destruct E; [intros <-; apply around_ok | easy ..]. Qed.

  Lemma near_ok x result : whenever result (inside x) -> estimates x (near result).
  Proof. now destruct result. Qed.

  Definition is_short q :=
    match q with
    | BigQ.Qz n => BigZ.leb (BigZ.log2 (BigZ.abs n)) (2 * bits)
    | BigQ.Qq n d => BigZ.leb (BigZ.log2 (BigZ.abs n) + BigZ.Pos (BigN.log2 d)) (2 * bits)
    end.

  Definition settle q :=
    if is_short q then Exactly q else let r := BigQ.red q in if is_short r then Exactly r else Near (around bits r).

  Lemma settle_ok q : estimates (of_rational q) (settle q).
  Proof.
    assert (same : of_rational (BigQ.red q) = of_rational q) by apply Qreals.Qeq_eqR, BigQ.spec_red.
    unfold settle. destruct (is_short q); [easy|]. destruct is_short; [easy|]. rewrite <- same. apply around_ok.
  Qed.

  Definition on_intervals op X Y :=
    match op with
    | Add => Some (add bits X Y)
    | Sub => Some (sub bits X Y)
    | Mul => Some (mul bits X Y)
    | Div => div bits X Y
    | Min => Some (minimum X Y)
    | Max => Some (maximum X Y)
    | Compare _ => None
    end.

  Definition combine op E F :=
    match E, F with
    | Exactly p, Exactly q => settle (exactly op p q)
    | _, _ => near (let? X := widen E in let? Y := widen F in on_intervals op X Y)
    end.

  Lemma combine_ok op x y E F : estimates x E -> estimates y F -> estimates (operate op x y) (combine op E F).
  Proof.
    intros Hx Hy.
    assert (estimates (operate op x y) (near (let? X := widen E in let? Y := widen F in on_intervals op X Y))).
    { apply near_ok, (whenever_bind (widen_ok Hx)). intros X HX. apply (whenever_bind (widen_ok Hy)). intros Y HY.
      destruct op; cbn [on_intervals operate whenever]; auto using div_ok with enclosure. }
    destruct E, F; try assumption. rewrite <- Hx, <- Hy, <- exactly_ok. apply settle_ok.
  Qed.

  Fixpoint raised_by E (n : positive) :=
    match n with
    | xH => E
    | xO k => let H := raised_by E k in combine Mul H H
    | xI k => let H := raised_by E k in combine Mul E (combine Mul H H)
    end.
  Definition raised E (n : Z) := match n with Zpos k => raised_by E k | _ => int 1 end.

  Lemma raised_ok n x E : estimates x E -> estimates (x ^ Z.to_nat n) (raised E n).
  Proof.
    intros H. destruct n as [|n|n]; try apply (int_ok 1). cbn [Z.to_nat raised].
    induction n; [rewrite Pos2Nat.inj_xI | rewrite Pos2Nat.inj_xO | now rewrite pow_1];
      cbn [raised_by Nat.mul pow]; rewrite Nat.add_0_r, pow_add; now repeat apply (combine_ok Mul).
  Qed.

  (** The root of x lies between g and x / g for every positive g, so the guess needs no proof. *)
  Definition root_near X :=
    let e := ((exponent (hi X) + width (hi X)) / 2 - bits)%bigZ in
    let G := point (Float (BigZ.sqrt (floor_at (2 * e) (hi X))) e) in
    let? Q := div_positive bits X G in Some (hull G Q).

  Lemma root_near_ok x X : x ∈ X -> whenever (root_near X) (inside (sqrt x)).
  Proof.
    intros H. unfold root_near. set (g := Float _ _). apply (whenever_bind (div_positive_ok bits H (point_ok g))).
    intros Q [Hg HQ]. apply (hull_between _ _ _ _ _ (point_ok g) HQ). assert (Hq : x / g * g = x) by (field; lra).
    revert Hg Hq. generalize (x / g) (real g). clear. intros q g Hg Hq.
    destruct (Rle_dec x 0); [rewrite sqrt_neg_0 by easy; right; nra|].
    generalize (sqrt_pos x) (sqrt_sqrt x ltac:(lra)). destruct (Rle_dec g (sqrt x)); [left | right]; nra.
  Qed.

  Definition root_guess q :=
    match q with
    | BigQ.Qz n => BigQ.Qz (BigZ.sqrt n)
    | BigQ.Qq n d => BigQ.Qq (BigZ.sqrt (n * BigZ.Pos d)) d
    end.

  Definition root E :=
    let rounded := near (bind (widen E) root_near) in
    match E with
    | Exactly q =>
        let g := root_guess q in
        if equal (exactly Mul g g) q then Exactly (exactly Max g (exactly Sub (rational 0) g)) else rounded
    | _ => rounded
    end.

  Lemma root_ok x E : estimates x E -> estimates (sqrt x) (root E).
  Proof.
    intros H. pose proof (near_ok _ _ (whenever_bind (widen_ok H) (root_near_ok x))).
    destruct E; try assumption. unfold root. destruct equal eqn:square; [|assumption].
    apply equal_ok in square. rewrite <- H, <- square. cbn [estimates]. rewrite !exactly_ok, rational_ok. cbn [operate].
    symmetry. unfold Rmax. destruct Rle_dec; apply sqrt_lem_1; nra.
  Qed.

  (** Whether x < y, or x <= y, is certain. *)
  Definition surely (strict : bool) E F :=
    match E, F with
    | Exactly p, Exactly q => relates (if strict then Less else LessEqual) (BigQ.compare p q)
    | _, _ =>
        match widen E, widen F with
        | Some X, Some Y => if strict then below (hi X) (lo Y) else at_most (hi X) (lo Y)
        | _, _ => false
        end
    end.

  Lemma surely_ok strict x y E F :
    surely strict E F = true -> estimates x E -> estimates y F -> if strict then x < y else x <= y.
  Proof.
    intros test Hx Hy. assert (rounded :
      match widen E, widen F with
      | Some X, Some Y => if strict then below (hi X) (lo Y) else at_most (hi X) (lo Y)
      | _, _ => false
      end = true -> if strict then x < y else x <= y).
    { generalize (widen_ok Hx) (widen_ok Hy). destruct (widen E), (widen F); try easy. intros [] [].
      destruct strict; [intros ?%below_lt | intros ?%at_most_le]; lra. }
    destruct E, F; try exact (rounded test). revert test. cbn [surely]. rewrite compare_ok, Hx, Hy. unfold order.
    destruct strict; repeat destruct Rlt_dec; easy || lra.
  Qed.

  (** Whether the claimed interval holds everything from the first estimate to the second. *)
  Definition spans lower upper E F := surely false (given lower) E && surely false F (given upper).
  Definition encloses lower upper E := spans lower upper E E.

  Lemma spans_ok lower upper E F x a b :
    spans lower upper E F = true -> a <= x <= b -> estimates a E -> estimates b F -> within lower upper x.
  Proof.
    intros [first second]%andb_prop Hx Ha Hb.
    generalize (surely_ok _ _ _ _ _ first (given_ok lower) Ha) (surely_ok _ _ _ _ _ second Hb (given_ok upper)).
    unfold within. lra.
  Qed.

  Lemma encloses_ok lower upper E x : encloses lower upper E = true -> estimates x E -> within lower upper x.
  Proof. intros test H. apply (spans_ok _ _ _ _ x x x test); easy || lra. Qed.
End Operations.

Declare Scope estimate_scope.
Delimit Scope estimate_scope with estimate.
Infix "+" := (combine Add) : estimate_scope.
Infix "-" := (combine Sub) : estimate_scope.
Infix "*" := (combine Mul) : estimate_scope.
Infix "/" := (combine Div) : estimate_scope.
Infix "^" := raised : estimate_scope.

(** Shows that a real expression is estimated by the same expression in estimates. *)
Ltac by_shape :=
  repeat lazymatch goal with
  | |- estimates _ (combine ?op _ _) => apply (combine_ok op)
  | |- estimates _ (raised _ ?n) => apply (raised_ok n)
  | |- estimates _ (root _) => apply root_ok
  | |- estimates _ (given _) => apply given_ok
  | |- estimates _ (int ?n) => apply (int_ok n)
  | |- estimates _ _ => eassumption
  end.

(** The first class whose claimed interval fails a test. *)
Fixpoint failing_class (test : Z -> number -> number -> bool) (claims : list frequency) : option Z :=
  match claims with
  | [] => None
  | Frequency i lower upper :: rest => if test i lower upper then failing_class test rest else Some i
  end.

Lemma no_failing_class test claims p :
  failing_class test claims = None ->
  (forall i lower upper, test i lower upper = true -> within lower upper (p i)) -> frequencies p claims.
Proof.
  intros none H i lower upper. induction claims as [|[j l u] rest IH]; [easy|]. simpl in none.
  destruct (test j l u) eqn:passed; [|easy]. intros [[= -> -> ->] | later]; auto.
Qed.

Lemma positive_ok n : holds Less 0 n = true -> 0 < value n.
Proof. intros H%holds_ok. now rewrite value_0 in H. Qed.
