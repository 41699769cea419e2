(** Where a formula is exactly 0, although rounding blurs it, as it does max (0.3, 1 - i) - 0.3. *)

From CrowKimura Require Export Chains.

Definition is_null (q : option bigQ) : bool :=
  match q with Some q => relates Equal (BigQ.compare q (rational 0)) | None => false end.

Lemma is_null_ok {q x} : whenever q (fun q => of_rational q = x) -> is_null q = true -> x = 0.
Proof.
  destruct q; [intros <- | easy]. cbn [is_null]. rewrite compare_ok, rational_ok. unfold order.
  repeat destruct Rlt_dec; (easy || lra).
Qed.

Section Block.
  Variables (bits : bigZ) (N first last : Z).

  Definition order_of a b :=
    let? A := formula_over bits N a first last in let? B := formula_over bits N b first last in
    order_over N a b first last A B.

  (** The formula's value, if it is plainly the same throughout the block. *)
  Fixpoint constant_of (f : formula) : option bigQ :=
    match f with
    | Constant n => Some (exact n)
    | Class => None
    | Length => Some (rational N)
    | Apply op a b =>
        let (x, y) := (constant_of a, constant_of b) in
        match (let? x := x in let? y := y in Some (exactly op x y)), op with
        | Some q, _ => Some q
        | _, Mul => require is_null x || is_null y in Some (rational 0)
        | _, Div => require is_null x in Some (rational 0)
        | _, Min => let? known := order_of a b in if relates Less known then x else y
        | _, Max => let? known := order_of a b in if relates Less known then y else x
        | _, Compare rel => let? known := order_of a b in Some (rational (if relates rel known then 1 else 0))
        | _, _ => None
        end
    | Abs a => let? x := constant_of a in Some (exactly Max x (exactly Sub (rational 0) x))
    | Power base (Whole n) => require (Z.abs n <=? 1000)%Z in let? x := constant_of base in Some (BigQ.power x n)
    | Power _ _ => None
    | If test yes no =>
        let? known := order_of test (Constant 0) in if relates Unequal known then constant_of yes else constant_of no
    end.

  Context {i : Z} (Hi : (first <= i <= last)%Z).

  Lemma order_of_ok a b : whenever (order_of a b) (eq (order (formula_at N a i) (formula_at N b i))).
  Proof.
    apply (whenever_bind (formula_over_ok bits N a _ _ _ Hi)). intros A HA.
    apply (whenever_bind (formula_over_ok bits N b _ _ _ Hi)). intros B HB. now apply order_over_ok.
  Qed.

  Lemma constant_of_ok f : whenever (constant_of f) (fun q => of_rational q = formula_at N f i).
  Proof.
    induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test _ a Ha b Hb]; cbn [constant_of formula_at];
      [apply exact_ok | easy | apply rational_ok | ..].
    - destruct (bind (constant_of a) _) eqn:E.
      { destruct (constant_of a), (constant_of b); try discriminate. injection E as <-. cbn [whenever] in *.
        now rewrite exactly_ok, Ha, Hb. }
      clear E. destruct op; try exact I; cbn [operate]; try (apply (whenever_bind (order_of_ok a b)); intros known <-).
      + apply whenever_require. cbn [whenever]. rewrite rational_ok.
        intros [->%(is_null_ok Ha) | ->%(is_null_ok Hb)]%orb_prop; ring.
      + apply whenever_require. cbn [whenever]. rewrite rational_ok. intros ->%(is_null_ok Ha). lra.
      + unfold order. repeat destruct Rlt_dec; [rewrite Rmin_left | rewrite Rmin_right ..]; (assumption || lra).
      + unfold order. repeat destruct Rlt_dec; [rewrite Rmax_right | rewrite Rmax_left ..]; (assumption || lra).
      + cbn [whenever]. rewrite rational_ok. now destruct relates.
    - apply (whenever_bind Ha). intros x <-. cbn [whenever]. rewrite !exactly_ok, rational_ok.
      unfold operate, Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
    - destruct n; try exact I. apply whenever_require. intros _. apply (whenever_bind Ha). intros x <-.
      apply rational_power_ok.
    - apply (whenever_bind (order_of_ok test (Constant 0))). cbn [formula_at]. rewrite value_0. intros known <-.
      now destruct relates.
  Qed.
End Block.

Definition with_exact_zeros bits N (l : landscape) (c : chain) := {|
  last_class := last_class c;
  fitness_over first last :=
    if match l with Formula f => is_null (constant_of bits N first last f) | _ => false end then Some (integer 0)
    else fitness_over c first last;
  cycle := cycle c;
  forward_at := forward_at c;
  backward_at := backward_at c;
  outflow_over := outflow_over c;
  exchange_over := exchange_over c;
  imbalance_over := imbalance_over c;
  product_over := product_over c
|}.

Lemma with_exact_zeros_ok bits N l {c m} :
  fitness m = fitness_of N l -> describes c m -> describes (with_exact_zeros bits N l c) m.
Proof.
  intros E Hc. split; try apply Hc. intros first last i Hi. cbn [with_exact_zeros fitness_over].
  destruct l as [| | f]; try now apply Hc. destruct is_null eqn:H; [|now apply Hc].
  rewrite E. cbn [whenever fitness_of]. rewrite (is_null_ok (constant_of_ok bits N first last Hi f) H).
  apply integer_ok.
Qed.
